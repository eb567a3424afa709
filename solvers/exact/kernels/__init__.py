"""The inner loops of the exact method. `running.py` says how they are compiled and run."""
