// What the host sets by name before a call: the addresses of its arrays, and the model's constants.
// src/kernels/layout.ts and src/kernels/interface.ts say what each one is.

export let energy: usize = 0;
export let volume: usize = 0;
export let attachedEps: usize = 0;
export let acclimation: usize = 0;
export let aging: usize = 0;
export let hazard: usize = 0;
export let cumulativeHazard: usize = 0;
export let threshold: usize = 0;
export let growthRate: usize = 0;
export let flags: usize = 0;
export let key: usize = 0;
export let strain: usize = 0;
export let tile: usize = 0;
export let node: usize = 0;

export let oxygen: usize = 0;
export let biomass: usize = 0;
export let drugSink: usize = 0;
export let degradation: usize = 0;
export let epsGrowth: usize = 0;
export let nodeConductance: usize = 0;
export let respirationSum: usize = 0;
export let secretionSum: usize = 0;
export let bindingSum: usize = 0;
export let maintenance: usize = 0;
export let deaths: usize = 0;
export let divisions: usize = 0;

export let hasStrains: bool = false;
export let weighted: bool = false;
export let oxygenSaturation: f32 = 0;
export let conductance: f32 = 0;
export let degradationEffect: f32 = 0;
export let investmentRatio: f32 = 0;
export let leastMaintenance: f32 = 0;
export let stress: f32 = 0;
export let weibullAcceleration: f32 = 0;
export let acclimationTarget: f32 = 0;
export let epsPerGrowth: f32 = 0;
export let epsBaseRate: f32 = 0;
export let attachedEpsFraction: f32 = 0;
export let maintenanceRespiration: f32 = 0;
export let maturityAging: f32 = 0;
export let epsEnergyMin: f32 = 0;
export let epsEnergyMax: f32 = 0;
export let divisionEnergy: f32 = 0;
export let divisionVolume: f32 = 0;
