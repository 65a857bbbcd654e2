"""The speed, download and memory targets of docs/performance.md."""
