# yaml-language-server: $schema=schema.json
description: The Earth of global, with advection along trajectories, whose error the ledger shows
base: global

ocean:
  advection: semi-lagrangian
