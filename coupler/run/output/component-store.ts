/** Time means of one component's diagnostics, as a CF Zarr store. */
import type { Component, Role } from '../../core/component.js';
import { ZarrWriter } from '../../core/io/zarr-writer.js';
import { addScaled } from '../../core/kernels/arrays.kernel.js';
import { bind } from '../../core/kernels/bind.js';
import { allocate } from '../../core/kernels/memory.js';
import { cellRegion } from '../../core/kernels/regions.js';
import type { Calendar } from '../../core/time/calendar.js';
import { pack, type Variable, viewOf } from '../../core/variable.js';
import { TimeAxis, writeHorizontal, writeVertical } from './coordinates.js';
import { addProduct } from './mean.kernel.js';

interface Mean {
  readonly variable: Variable;
  /** The time integral so far. */
  readonly sum: Float64Array;
  readonly add: (duration: number) => void;
}

const CELL_METHODS: Readonly<Record<Role, string>> = {
  atmosphere: 'area: time: mean',
  land: 'area: mean where land time: mean',
  ocean: 'area: mean where sea time: mean',
  'sea-ice': 'area: mean where sea time: mean',
};

export const STORE_ATTRIBUTES = { Conventions: 'CF-1.8', source: 'fluxweave' };

export class ComponentStore {
  private readonly writer: ZarrWriter;
  private readonly time: TimeAxis;
  private readonly means: readonly Mean[];
  private from: number;
  private to: number;
  private isDescribed = false;

  constructor(
    folder: string,
    private readonly component: Component,
    calendar: Calendar,
    start: number,
  ) {
    this.writer = new ZarrWriter(folder, { ...STORE_ATTRIBUTES, title: `Time means of the ${component.role}` });
    this.time = new TimeAxis(this.writer, calendar, start);
    [this.from, this.to] = [start, start];
    this.means = component.diagnostics
      .filter(({ isFixed }) => !isFixed)
      .map((variable) => {
        const { values, weightedBy } = variable;
        const [region, sum] = [cellRegion(values.length), allocate(values.length)];
        const weight = component.diagnostics.find(({ name }) => name === weightedBy);
        return {
          variable,
          sum,
          add: weight ? bind(addProduct, region, sum, values, weight.values) : bind(addScaled, region, sum, values),
        };
      });
  }

  /** Counts the present values as holding for the last `duration` [s]. */
  accumulate(duration: number): void {
    this.component.updateDiagnostics?.();
    for (const { add } of this.means) add(duration);
    this.to += duration;
  }

  /** Writes the means of what has been accumulated, if anything has, and starts afresh. */
  async flush(): Promise<void> {
    if (!this.isDescribed) await this.describe();
    if (this.to > this.from) {
      for (const { variable, sum } of this.means) {
        const weight = this.means.find((other) => other.variable.name === variable.weightedBy)?.sum;
        const mean = sum.map((value, index) => value / (weight ? weight[index] : this.to - this.from));
        await this.writer.append(variable.name, Float32Array.from(this.masked(variable, mean)));
      }
      await this.time.append((this.from + this.to) / 2, this.from, this.to);
      for (const { sum } of this.means) sum.fill(0);
      this.from = this.to;
    }
    this.writer.commit();
  }

  private masked(variable: Variable, values: Float64Array): Float64Array {
    const { mesh, area } = this.component;
    const view = viewOf(variable, mesh);
    const mask = variable.mask ? pack(variable.mask, view) : area;
    return pack(values, view).map((value, index) => (mask[index % mask.length] > 0 ? value : Number.NaN));
  }

  private async describe(): Promise<void> {
    const { mesh, role, area, diagnostics } = this.component;
    const horizontal = await writeHorizontal(this.writer, mesh);
    for (const axis of new Set(diagnostics.map((variable) => variable.axis)))
      if (axis) await writeVertical(this.writer, axis);
    const areaName = role === 'ocean' || role === 'sea-ice' ? 'areacello' : 'areacella';
    const cellArea: Variable = {
      name: areaName,
      units: 'm2',
      description: 'Cell area',
      standardName: 'cell_area',
      values: role === 'land' ? mesh.area : area,
      isFixed: true,
    };
    for (const variable of [cellArea, ...diagnostics]) {
      const { name, axis, units, description, standardName, isFixed, weightedBy } = variable;
      const dimensions = [...(axis ? [axis.name] : []), ...horizontal.dimensions];
      const shape = [...(axis ? [axis.edges.length - 1] : []), mesh.rows, mesh.columns];
      const attributes = { units, long_name: description, standard_name: standardName, ...horizontal.attributes };
      if (isFixed) {
        await this.writer.write(
          name,
          { dimensions, shape, type: '<f8', attributes, hasGaps: true },
          this.masked(variable, variable.values),
        );
        continue;
      }
      const methods = {
        cell_methods: weightedBy
          ? `area: time: mean where sea_ice (comment: weighted by ${weightedBy})`
          : CELL_METHODS[role],
        cell_measures: `area: ${areaName}`,
      };
      this.writer.define(name, {
        dimensions: ['time', ...dimensions],
        shape: [0, ...shape],
        type: '<f4',
        attributes: { ...attributes, ...methods },
        hasGaps: true,
      });
    }
    this.isDescribed = true;
  }
}
