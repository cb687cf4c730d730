# yaml-language-server: $schema=../configs/schema.json
description: The air, ice and land of global over the slab ocean of the tutorial
base: global

ocean:
  type: module
  module: ../dist/examples/slab-ocean.js
  options:
    depth: 50 m
