"""`lab.py bench`: time to a stated accuracy, beside the peers."""
