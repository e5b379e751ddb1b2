import Link from 'next/link';
import { type ReactNode, Suspense } from 'react';
import { Providers } from './providers';

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <Link href="/">Boards</Link>
        <Providers>
          <Suspense fallback={<p>Loading…</p>}>{children}</Suspense>
        </Providers>
      </body>
    </html>
  );
}
