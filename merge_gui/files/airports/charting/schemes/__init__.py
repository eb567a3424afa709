"""The delay schemes of an imported chart: holds, point merges, trombones and dog-legs."""
