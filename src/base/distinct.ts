const FEW = 16;

/** The first of each value, in order. Short lists seldom repeat one, and a Set costs more than they do. */
export function distinct(values: number[]): number[] {
  let mayRepeat = values.length > FEW;
  for (let i = 1; i < values.length && !mayRepeat; i++) {
    for (let j = 0; j < i; j++) mayRepeat ||= values[i] === values[j];
  }
  return mayRepeat ? [...new Set(values)] : values;
}
