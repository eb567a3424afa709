"""The descent methods, from section 2.2 of the paper by Spiridonov and Kumkov.

They minimise the cost plus terms that stand for the rules. In the paper's objective (7), log
barriers keep both the windows and the separations. In (8), the separations are soft constraints.
"""
