"""What lab.py does. Only `notebooks` needs more than the standard library."""
