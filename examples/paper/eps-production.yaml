# yaml-language-server: $schema=../../dist/scenario.schema.json
# More EPS production means fewer deaths
#
# "biofilm paper" also runs it with twice this rate.
name: EPS production
film: { shape: flat }
rules: { death: expected }
parameters: { epsBaseRate: 0.29 }
output: { snapshots: [24] }
