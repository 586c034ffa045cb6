"""Reading price and rate files as vendors and spreadsheets write them."""
