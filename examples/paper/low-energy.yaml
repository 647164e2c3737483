# yaml-language-server: $schema=../../dist/scenario.schema.json
# A low-energy film under a drug, set up as the closed form assumes
#
# "biofilm paper" also runs it with the default parameters.
name: low-energy film
oxygen: { bulk: 0.000301 } # e is 0.003 at the surface, and less inside
initial:
  aging: 1e-8 # mature from the start
  drugLoad: equilibrium
rules: { death: expected, division: false }
parameters: # every cell makes EPS and keeps it, so that b = k′ in all of them
  attachedEpsFraction: 1
  epsEnergyMin: 0
drugs:
  - name: drug
    target: all
    toxicity: 0.02 # illustrative
    referenceConcentration: 1 mg/l
output: { snapshots: [24] }
