export const broth = (kill, more) => ({
  defaults: "laboratory",
  system: "broth",
  drugs: [{ name: "drug", kill: { restingRate: kill.rate, ...kill } }],
  ...more,
});
export const NO_GROWTH = { parameters: { conductance: 0 } };
export const endOf = ({ summary }) => summary.best.log10_survival.value;
