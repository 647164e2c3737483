# yaml-language-server: $schema=../dist/scenario.schema.json
# Scattered single cells grow into colonies
name: colonies from single cells
duration: 24 h
film: { shape: scattered, count: 6, width: 400 µm }
oxygen: { bulk: 6 mg/l } # near saturation with air
initial: { hazard: 0 }
parameters:
  degradationEffect: 0 # the paper's degradation only builds up, and would stop growth
# To treat the colonies once they have formed (the toxicity is illustrative):
# drugs: [{ name: gentamicin, dosing: { peak: 20x, from: 18 h, halfLife: 2 h } }]
