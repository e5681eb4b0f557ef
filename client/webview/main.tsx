import '@vscode/codicons/dist/codicon.css';
import './style.css';
import { render } from 'preact';
import { App } from './app';

render(<App />, document.getElementById('root') as HTMLElement);
