# yaml-language-server: $schema=../dist/scenario.schema.json
# Ceftazidime every 8 h, with the same AUC as continuous
#
# The toxicity and the saturation are illustrative.
name: ceftazidime every 8 h
initial:
  hazard: 0 # so that all deaths are the drug's
drugs:
  - name: ceftazidime
    # Harm levels off above halfMax, so much of each peak is wasted.
    saturation: { halfMax: 2 mg/l, hill: 2 }
    # peak is what one dose alone reaches at the end of its infusion. Doses add up.
    dosing: { peak: 20 mg/l, every: 8 h, infusion: 30 min, halfLife: 1.9 h }
