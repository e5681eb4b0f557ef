const openExample = (title: string, name: string): string =>
  `[${title}](command:hunch.openExample?${encodeURIComponent(JSON.stringify([name]))})`;

const picture = (name: string, altText: string): object => ({ image: `docs/images/${name}.png`, altText });

export default {
  commands: [{ command: 'hunch.openExample', title: 'Open an Example…', category: 'Hunch' }],
  walkthroughs: [
    {
      id: 'start',
      title: 'Get Started with Hunch',
      description: 'See which branches of a RISC-V program are mispredicted, what that costs, and why.',
      steps: [
        {
          id: 'open',
          title: 'Open a program',
          description: `A processor guesses where each branch goes, and loses cycles when it guesses wrong. Hunch runs your file as you type and marks those branches.\n${openExample('Open an example', 'alternating.s')}`,
          media: picture('editor', 'A branch marked with its misses and their cause'),
          completionEvents: ['onCommand:hunch.openExample'],
        },
        {
          id: 'hover',
          title: 'Ask why',
          description: `Hover over a branch to see its counter, its latest outcomes and the cause of its misses. The light bulb offers a predictor that was measured to do better.\n${openExample('Try correlated branches', 'correlation.s')}`,
          media: picture('hover', "A hover with a counter's state machine"),
        },
        {
          id: 'panel',
          title: 'Look inside the predictor',
          description:
            'The panel shows the tables, the pipeline cycle by cycle, and other predictors side by side.\n[Open the panel](command:hunch.openPanel)',
          media: picture('pipeline', 'The pipeline tab of the panel'),
          completionEvents: ['onCommand:hunch.openPanel'],
        },
        {
          id: 'debug',
          title: 'Step forwards and backwards',
          description: `Press F5 in any RISC-V file. Run to the next mispredict, then step back and watch the counter that was wrong.\n${openExample('Try a loop', 'loop.s')}`,
          media: picture('debugger', 'The debugger stopped on a branch, with its prediction beside it'),
        },
        {
          id: 'examples',
          title: 'One idea at a time',
          description:
            'Each example shows one thing: aliasing, a tournament, the return address stack, a real core.\n[Choose an example](command:hunch.openExample)',
          media: picture('compare', 'Predictors compared on one program'),
        },
      ],
    },
  ],
};
