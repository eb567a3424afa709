"""Why a schedule is as it is, why there is none, and what would mend that."""
