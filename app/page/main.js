// Starts each part of the page, and shows the view that its address names.
import {press} from './api.js';
import {connect, latest, watch} from './connection.js';
import {part, viewAfterAnswer} from './dom.js';
import {startFaults} from './faults.js';
import {startRecount} from './recount.js';
import {startSet} from './set.js';
import {startSetup} from './setup.js';
import {startStage} from './stage.js';

const VIEWS = ['stage', 'set', 'setup'];

function showView() {
  const onlyLooks = Boolean(latest.hello && latest.hello.access === 'look');
  const [asked] = location.hash.slice(1).split('/');
  const isForBand = onlyLooks || asked === 'band';
  const view = !isForBand && VIEWS.includes(asked) ? asked : 'stage';
  for (const name of VIEWS) part(name).hidden = name !== view;
  for (const link of Array.from(document.querySelectorAll('nav a'))) {
    link.removeAttribute('aria-current');
    if (link.getAttribute('href') === `#${view}`) link.setAttribute('aria-current', 'page');
  }
  part('top').hidden = isForBand;
  part('stage').classList.toggle('for-band', isForBand);
  document.body.dataset.view = view;
  document.body.classList.toggle('for-band', isForBand);
  window.dispatchEvent(new Event('viewchange'));
}

async function playDemo() {
  const show = viewAfterAnswer();
  if (await press('demo')) show('stage');
}

// The key is kept as a cookie, and need not stay in sight.
history.replaceState(null, '', location.pathname + location.hash);
for (const button of Array.from(document.querySelectorAll('.demo'))) {
  button.addEventListener('click', playDemo);
}
startFaults();
startRecount();
startStage();
startSet();
startSetup();
window.addEventListener('hashchange', showView);
watch(['hello'], showView);
showView();
connect();
