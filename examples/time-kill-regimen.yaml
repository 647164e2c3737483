# The best doses in a day for the cells of a fit, for "biofilm optimize"
#
# Run "biofilm fit examples/time-kill.csv" first. Its counts are simulated, and these limits are illustrative.
# This is a research model, and no guide to treating patients.
name: a day of tobramycin, from simulated counts
fit: ../results/time-kill # found from this file's folder; add "scenario: FILE" to treat a film in place of a broth
drugs:
  tobramycin:
    halfLife: 2 h
    auc: 50 # mg·h/l, over the day
    peak: 8 mg/l # the highest level in the table
    doses: 3
    shortestGap: 4 h
