"""The assessment and the review of an attempt on the timeline."""
