# yaml-language-server: $schema=../../dist/scenario.schema.json
# Colistin kills the core first
name: colistin
duration: 6 h
oxygen: { frozen: true }
initial: { hazard: 0 }
rules: { death: expected }
drugs:
  - name: colistin # its toxicity is illustrative
output: { snapshots: [6] }
