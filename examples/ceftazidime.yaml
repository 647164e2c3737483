# yaml-language-server: $schema=../dist/scenario.schema.json
# The paper's film under ceftazidime for a day
#
# A bare number is in µm, hours or mg/l. Any quantity may carry a unit instead: 90 min, 0.2 mm, 3.13 µg/mL.
# Apart from the name and the drug, these are the defaults.
name: ceftazidime
seed: 1
duration: 24 h
step: 2 min

film:
  shape: mound # or flat, image, scattered
  width: 1000 µm
  height: 200 µm # some 157,000 cells, one to a tile of 1 µm

oxygen:
  bulk: 0.035 mg/l

initial:
  hazard: 0.4 # per hour, as in the paper. It kills most of an untreated film too; therapy studies set 0.

rules:
  death: individual # or relative (the paper's rule), or expected (no randomness)

drugs:
  # Presets: levofloxacin, ciprofloxacin, gentamicin, ceftazidime, colistin. Their toxicities are illustrative.
  - name: ceftazidime
    dosing:
      constant: 3.13 mg/l # its reference concentration; 4x would be four times that

output:
  every: 10 min
