# yaml-language-server: $schema=../../dist/scenario.schema.json
# How far a drug falls inside the film
name: drug field
duration: 3 h
oxygen: { frozen: true }
rules: { death: expected }
drugs:
  - name: ceftazidime # its toxicity is illustrative
output: { snapshots: [0, 1, 3] }
solver: { tolerance: 1e-4 } # finer blocks for the drug field
