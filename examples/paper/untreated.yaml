# yaml-language-server: $schema=../../dist/scenario.schema.json
# The untreated film without division, to compare with the closed form
name: untreated film
rules: { death: expected, division: false }
output: { snapshots: [24] }
