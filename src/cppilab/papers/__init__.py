"""One folder a paper: its experiments and exhibits. The scorecard judges them."""
