export default {
  commands: [
    { command: 'hunch.openPanel', title: 'Open Predictor Panel', category: 'Hunch', icon: '$(graph)' },
  ],
  menus: {
    'editor/title': [
      {
        command: 'hunch.openPanel',
        when: 'resourceLangId == riscv || hunch.hasProgram',
        group: 'navigation',
      },
    ],
  },
};
