"""The benchmark's peers. They run in an environment of their own: see `lab.py bench`."""
