"""The instructor's marks. Start with ledger.py and standing.py: marks.csv and the pages show them and add to them."""
