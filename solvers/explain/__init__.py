"""Explanations for users: why an aircraft has its time, why no schedule exists, and repairs."""
