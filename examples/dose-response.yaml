# A sweep: ciprofloxacin at six levels, against an untreated control
#
# Run it with "biofilm sweep". The toxicity is illustrative.
name: ciprofloxacin dose response

scenario: # or the name of a scenario's file
  film: { shape: flat, width: 100 µm, height: 60 µm }
  initial:
    hazard: 0 # so that all deaths are the drug's
  drugs:
    - name: ciprofloxacin

variants:
  control: { drugs: [] } # log reductions are against the variant with this name
  treated: {} # the scenario as it is

grid: # every combination, if there are several paths
  drugs.0.dosing.constant: [0.125x, 0.25x, 0.5x, 1x, 2x, 4x] # of the reference concentration

# To rank parameters by their influence, add a Latin hypercube:
# sample:
#   runs: 40
#   ranges:
#     parameters.conductance: [0.4, 1.6]
#     oxygen.bulk: { log: [0.01, 1] }

replicates: 3 # each has its own seed, the same in every variant
