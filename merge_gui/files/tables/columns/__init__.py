"""Analysis of an arrival list's columns: what each holds, and which aircraft field it gives."""
