# yaml-language-server: $schema=schema.json
description: Upwelling in a channel of two layers, by the discontinuous Galerkin method

start: 2001-01-01
duration: P600D
calendar: 360_day
output:
  every: P10D

forcing:
  fields:
    tauu: { value: 0 }
    tauv: { value: 0.1 } # along the channel [Pa]
    hfds: { value: 0 }
    wfo: { value: 0 }

atmosphere:
  type: fluxes
  step: PT6H

ocean:
  type: channel
  grid: { type: cartesian, columns: 50, rows: 1, width: 500 km, height: 10 km, latitude: 45 }
  step: PT6H
  depth: 500 m
  interfaces: [50 m]
  densities: [1025.6, 1030.9] # [kg/m³]
  viscosity: 80 m2/s
  interfaceDrag: 7e-5 m/s
