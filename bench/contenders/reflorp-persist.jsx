import { persist } from 'reflorp/persist';
import * as plain from './reflorp.jsx';

const setUp = () => ({ plugins: [persist({ user: null })] });

export const createList = (options) => plain.createList(options, setUp());
export const createForm = (options) => plain.createForm(options, setUp());
