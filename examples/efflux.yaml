# yaml-language-server: $schema=../dist/scenario.schema.json
# A strain with an efflux pump takes over under ciprofloxacin
#
# The toxicity and the strain's factors are illustrative.
name: efflux strain
duration: 48 h
film: { width: 300 µm, height: 50 µm }
oxygen: { bulk: 0.2 mg/l } # more than the paper's, so that survivors can grow
initial: { hazard: 0 }
parameters:
  degradationEffect: 0 # the paper's degradation only builds up, and would stop growth
drugs:
  - name: ciprofloxacin
    dosing: { peak: 40x, every: 12 h, infusion: 1 h, halfLife: 4 h }
strains:
  - name: pump
    fraction: 0.02 # of the starting cells; the rest are wild type
    mutationRate: 1e-4 # of wild-type newborns
    maintenance: 1.2 # the pump's cost
    drugs:
      ciprofloxacin: { efflux: 30 }
output: { every: 30 min }
