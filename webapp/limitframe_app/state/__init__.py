"""What the workbench holds and how it changes. Free of Panel, so that it is tested natively."""
