"""Results in words and tables, for the terminal, the app, spreadsheets and print."""
