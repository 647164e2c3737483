# yaml-language-server: $schema=../dist/scenario.schema.json
# Cells that destroy ceftazidime shelter their sensitive neighbours
#
# The toxicity and the enzyme's rate are illustrative. Set enzyme to 0 and compare the wild type's survival.
name: enzyme producers
film: { width: 500 µm, height: 100 µm }
initial: { hazard: 0 }
drugs:
  - name: ceftazidime
    dosing: { constant: 4x }
strains:
  - name: producer
    fraction: 0.2
    drugs:
      # Per hour, for a cell of full volume. It must be this fast to keep up with diffusion.
      ceftazidime: { enzyme: 2e6 }
