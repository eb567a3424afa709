"""The methods of the paper by Spiridonov and Kumkov: greedy, linear programming and descents.

The paper is "Numerical Optimization of Non-Conflict Aircraft Flow Merging" (2020). Numbers of
sections and formulas in this package refer to it, and the manual restates the formulas.
"""
