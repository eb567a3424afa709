"""Selection of the rows of an arrival list that are arrivals, and their conversion to aircraft."""
