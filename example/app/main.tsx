import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { Container } from 'reflorp';
import { Inspector } from 'reflorp/devtools';
import { App } from './app';
import { configuration } from './entities';
import { store } from './store';
import './styles.css';
import './relations.css';
import './table.css';
import './images.css';
import './outbox.css';

try {
  void navigator.serviceWorker.register('/service-worker.js');
} catch {
  // A sandbox has no service workers, and neither has plain HTTP from another machine. The app then needs a network to open.
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <Provider store={store}>
      <Container configuration={configuration}>
        <App />
        <Inspector />
      </Container>
    </Provider>
  </StrictMode>,
);
