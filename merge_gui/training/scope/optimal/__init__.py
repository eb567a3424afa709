"""The optimal controller of the radar scope: its sequence, its clearances, and its whole play."""
