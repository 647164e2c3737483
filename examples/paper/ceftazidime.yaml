# yaml-language-server: $schema=../../dist/scenario.schema.json
# Ceftazidime kills the outer layer
#
# "biofilm paper" also runs it untreated and at 313 mg/l; and for 1 h at several doses, under each death rule, for EPS.
name: ceftazidime in the paper's setting
duration: 180 min
oxygen: { frozen: true }
initial: { energyScale: 10 }
rules: { death: relative, division: false }
drugs:
  - name: ceftazidime
    toxicity: 0.02 # our choice, and illustrative: the paper's text gives none
    dosing: { constant: 3.13 mg/l }
output: { snapshots: [90 min, 180 min] }
