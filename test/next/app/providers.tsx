'use client';
import type { ReactNode } from 'react';
import { Container } from 'reflorp';
import { configuration } from './entities';

export function Providers({ children }: { children: ReactNode }) {
  return <Container configuration={configuration}>{children}</Container>;
}
