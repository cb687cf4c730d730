test.for([
  [
    'a rigid lid',
    { grid: { type: 'tripolar', columns: 40, rows: 16, capRows: 3 }, freeSurface: { type: 'rigid-lid' } },
  ],
  [
    'open boundaries',
    {
      grid: { type: 'lonlat', columns: 20, rows: 16, west: -70, east: -20, south: 10, north: 50 },
      openBoundaries: { sides: ['west', 'east', 'south', 'north'], tides: { M2: { level: { amplitude: 0.5 } } } },
    },
  ],
])('so do passive tracers under %s', async ([, options], context) => {
  const tracers = { plankton: { type: 'npzd' }, oxygen: { type: 'gas', gas: 'o2' } };
  const run = experiment(context, {
    duration: 'PT4H',
    output: { precision: 'double' },
    atmosphere: { type: 'prescribed', grid: { type: 'lonlat', columns: 24, rows: 12 } },
    ocean: { levels: [50, 200, 800, 3000], frazil: false, advection: 'fct', keepTransports: true, tracers, ...options },
  });
  await expectSame(await run(1, 'alone'), await run(3, 'divided'));
});
