# yaml-language-server: $schema=../dist/scenario.schema.json
# Ceftazidime by continuous infusion, with the same AUC as every-8h
#
# The toxicity and the saturation are illustrative.
name: continuous ceftazidime
initial:
  hazard: 0 # so that all deaths are the drug's
drugs:
  - name: ceftazidime
    # Harm levels off above halfMax. Without this, regimens of equal AUC do all but the same.
    saturation: { halfMax: 2 mg/l, hill: 2 }
    dosing: { constant: 7.3403 mg/l }
