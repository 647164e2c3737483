# yaml-language-server: $schema=../dist/scenario.schema.json
# The film grows back after a short course of levofloxacin
#
# The toxicity is illustrative.
name: regrowth after a short course
duration: 48 h
film: { width: 300 µm, height: 60 µm }
oxygen: { bulk: 0.2 mg/l } # more than the paper's, so that survivors can grow
initial: { hazard: 0 }
parameters:
  degradationEffect: 0 # the paper's degradation only builds up, and would stop growth
drugs:
  - name: levofloxacin
    # A window, as in a flow cell. One oral dose would be { peak: 10x, halfLife: 7 h }.
    dosing: { constant: 10x, from: 0, until: 4 h }
output: { every: 20 min }
