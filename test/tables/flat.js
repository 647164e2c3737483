/** Each point as "level@hours=log10", with < for a censored one. */
export const flat = ({ curves }) =>
  curves.flatMap(({ doses, points }) =>
    points.map(
      ({ time, log10, censored }) =>
        `${doses?.map(({ level }) => level).join("+") || (doses ? 0 : "?")}@${time}${censored ? "<" : "="}${Number(log10.toFixed(3)) + 0}`,
    ),
  );
