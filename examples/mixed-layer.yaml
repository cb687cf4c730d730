# yaml-language-server: $schema=../configs/schema.json
description: The air, ice and land of global over a mixed-layer ocean in Python
base: global

ocean:
  type: process
  command: [python3, -m, fluxweave_bmi] # any Python that has numpy
  step: PT2H
  options:
    model: mixed_layer:MixedLayer
    config: # written to a file for the model's initialize
      shape: [$rows, $columns]
      latitude: $latitude
      step: 1800 # [s]
      depth: 50 # [m]
      salinity: 35 # [g/kg]
      recovery_days: 10

    # Fields that share a variable are added, each in that variable's units and direction.
    imports:
      netShortwave: &heat { variable: heat_flux, positive: down }
      netLongwave: *heat
      sensibleHeat: *heat
      evaporationHeat: *heat
      rainHeat: *heat
      snowHeat: *heat
      iceHeat: *heat
      iceShortwave: *heat
      runoffHeat: { <<: *heat, optional: true }
      evaporation: &water { variable: water_flux, positive: down }
      rain: *water
      snow: *water
      iceWater: *water
      runoff: { <<: *water, optional: true }
      iceSalt: salt_flux
    exports:
      seaSurfaceTemperature: temperature
      seaSurfaceSalinity: salinity
      currentX: 0
      currentY: 0
      frazilHeat: { variable: frazil_heat, positive: up }

    stocks: { heat: enthalpy, water: mass, salt: salt }
    sources:
      - { term: deep sea, quantity: heat, variable: deep_heat_flux }
      - { term: deep sea, quantity: water, variable: deep_water_flux }
      - { term: deep sea, quantity: salt, variable: deep_salt_flux }
    state: [mass, enthalpy, salt]
    diagnostics:
      tos: { variable: celsius, description: Conservative Temperature }
      sos: { variable: salinity, description: Absolute Salinity }
      mlotst: { variable: depth, description: Depth of the mixed layer }
