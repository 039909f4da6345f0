type Section = [title: string, ...lines: string[]];

/** How to make each client trust the local CA. It is only text: the user runs what they choose. */
export function trustSteps(certFile: string, platform: NodeJS.Platform): string {
  const windows = platform === 'win32';
  const file = windows ? quoteForPowerShell(certFile) : quoteForShell(certFile);
  const setVariable = (name: string): string =>
    windows ? `$env:${name} = ${file}` : `export ${name}=${file}`;

  const sections: Section[] = [
    ...systemSections(file, platform),
    [
      'Firefox',
      'Settings > Privacy & Security > View Certificates > Authorities > Import.',
      'Pick the file and tick "Trust this CA to identify websites".',
    ],
    ['Node (set it before the program starts)', setVariable('NODE_EXTRA_CA_CERTS')],
    [
      'curl',
      // Windows asks for a revocation list by default, and a local CA publishes none.
      windows ? `curl.exe --ssl-no-revoke --cacert ${file} URL` : `curl --cacert ${file} URL`,
    ],
    [
      'Python (these replace the usual roots, so set them only where you need them)',
      `${setVariable('REQUESTS_CA_BUNDLE')}   # requests`,
      `${setVariable('SSL_CERT_FILE')}   # urllib, httpx`,
    ],
    [
      'iPhone and iPad',
      'Send the file to the device, open it, and install the profile in Settings.',
      'Then turn it on in Settings > General > About > Certificate Trust Settings.',
    ],
    [
      'Android',
      'Copy the file to the device, search Settings for "CA certificate", and install it.',
      'An app must also allow user CAs in its network security config.',
    ],
  ];
  return [
    'Mockover changes no trust store. Follow the steps for the clients that you use.',
    ...sections.map((section) => section.join('\n  ')),
    "Share only this file. Whoever has the CA's key can pose as any site to these clients.",
  ].join('\n\n');
}

function systemSections(file: string, platform: NodeJS.Platform): Section[] {
  if (platform === 'darwin') {
    return [
      [
        'macOS, with Safari, Chrome and Edge',
        `sudo security add-trusted-cert -d -r trustRoot -k /Library/Keychains/System.keychain ${file}`,
      ],
    ];
  }
  if (platform === 'win32') {
    return [
      [
        'Windows, with Chrome and Edge (all commands here are for PowerShell)',
        `certutil -user -addstore Root ${file}`,
      ],
    ];
  }
  const chrome: Section = [
    'Chrome, Chromium and Edge',
    'Settings > Privacy and security > Security > Manage certificates.',
    'Import the file as a trusted certificate or authority.',
  ];
  if (platform !== 'linux') {
    return [['This system', `Add ${file} to its trusted roots, as its manual describes.`], chrome];
  }
  return [
    [
      'Debian and Ubuntu',
      `sudo cp ${file} /usr/local/share/ca-certificates/mockover.crt`,
      'sudo update-ca-certificates',
    ],
    ['Fedora and Arch', `sudo trust anchor --store ${file}`],
    chrome,
  ];
}

function quoteForShell(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** PowerShell ends a string at a typographic single quote too. Doubling escapes either kind. */
function quoteForPowerShell(text: string): string {
  return `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
}
