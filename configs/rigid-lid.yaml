# yaml-language-server: $schema=schema.json
description: The Earth of global, with the rigid lid and the virtual salt flux of older ocean models
base: global

ocean:
  freeSurface: { type: rigid-lid, referenceSalinity: 35 g/kg }
  advection: quickest
