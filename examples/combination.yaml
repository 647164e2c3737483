# yaml-language-server: $schema=../dist/scenario.schema.json
# Ceftazidime with colistin: one for the active rim, one for the dormant core
#
# Both toxicities are illustrative. Set either peak to 0 to see what the other drug does alone.
name: ceftazidime with colistin
initial:
  hazard: 0 # so that all deaths are the drugs'
drugs:
  - name: ceftazidime # target: active
    dosing: { peak: 4x, every: 8 h, infusion: 30 min, halfLife: 1.9 h }
  - name: colistin # target: dormant
    dosing: { peak: 1x, every: 12 h, infusion: 1 h, halfLife: 14 h }
