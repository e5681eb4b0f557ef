import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError, messageOf } from '../base/problem';
import { Client } from './client';
import { checkedArguments } from './requests/arguments';
import { BREAKING } from './requests/breaking';
import type { Handlers } from './requests/handlers';
import { INSPECTING } from './requests/inspecting';
import { LIFECYCLE } from './requests/lifecycle';
import { MOVING } from './requests/moving';
import { Session } from './session';

const HANDLERS: Handlers = { ...LIFECYCLE, ...MOVING, ...BREAKING, ...INSPECTING };

/** The requests whose failure the user must hear of, since no view shows it. */
const ANNOUNCED = ['launch', 'attach', 'restart'];

/** Speaks the protocol: each request gets one response, and then the events that it caused. */
export class Adapter extends DebugSession {
  private held: Event[] | undefined;
  private readonly session = new Session(new Client((event, body) => this.post(new Event(event, body))));

  override shutdown(): void {
    this.session.close();
    super.shutdown();
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const { command } = request;
    this.session.catchUp();
    const response: DebugProtocol.Response = new Response(request);
    const events: Event[] = (this.held = []);
    try {
      if (!Object.hasOwn(HANDLERS, command)) throw new InputError(`there is no request '${command}'`);
      response.body = HANDLERS[command](this.session, checkedArguments(command, request.arguments) as never);
    } catch (error) {
      const message = error instanceof InputError ? error.message : `${command} failed: ${messageOf(error)}`;
      response.success = false;
      response.message = message;
      // The text goes in a variable, since braces in a format would be read as one.
      const variables = { _message: message };
      response.body = {
        error: { id: 1, format: '{_message}', variables, showUser: ANNOUNCED.includes(command) },
      };
    }
    this.held = undefined;
    // A client may close on a failed launch, so what explains it goes first.
    const isEarly = ({ event }: Event): boolean => event === 'output';
    for (const event of events.filter(isEarly)) this.sendEvent(event);
    this.sendResponse(response);
    for (const event of events.filter((event) => !isEarly(event))) this.sendEvent(event);
    if (command === 'disconnect') this.shutdown();
  }

  private post(event: Event): void {
    if (this.held) this.held.push(event);
    else this.sendEvent(event);
  }
}
