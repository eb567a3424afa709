"""The aids on the radar scope: data blocks, spacing marks, advice, and menus of clearances."""
