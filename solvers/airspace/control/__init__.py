"""Air traffic control: choosing clearances that meet a schedule, and monitoring separation."""
