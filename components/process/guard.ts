/**
 * A process that outlives the run by a moment. It reads a program's process id, and ends that family when its standard
 * input closes, as the system sees to however the run ends. A run that ends the family itself kills the guard.
 */
import { text } from 'node:stream/consumers';
import { endFamily } from './family.js';

// A scheduler signals every process of a job.
process.on('SIGTERM', () => undefined);
const leader = Number(await text(process.stdin));
if (leader > 1) await endFamily(leader);
