// Checks the records that an app hands in, as a push or as `initialData`.
import type { Entity } from '../entities/registry';
import { type Spelling, fromWire } from '../entities/spelling';
import { type Fields, toJson } from '../json/json';
import { type Refuse, checkRecord } from './records';

/** Makes a function that throws for bad data from the app. `subject` names the data in the error message. */
export const refuseAs =
  (subject: string): Refuse =>
  (problem) => {
    throw new Error(`${subject} is ${problem}.`);
  };

/** Checks and copies a record that the app has handed in. */
export const toRecord = (entity: Entity, data: unknown, subject: string, spelling?: Spelling): Fields =>
  checkRecord(fromWire(entity, toJson(data, [entity.name]), spelling), entity, refuseAs(subject));
