import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  unstubEnvs: true,
  // Loading the source again for each file would take longer than most files' tests.
  isolate: false,
  // s3rver encrypts its paging tokens with DES. The heap limit is the random tests' cap on memory.
  execArgv: ['--openssl-legacy-provider', '--max-old-space-size=1024'],
  // No test may find the credentials of the person who runs it.
  env: {
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_ACCESS_KEY_ID: 'S3RVER',
    AWS_SECRET_ACCESS_KEY: 'S3RVER',
    AWS_SESSION_TOKEN: '',
    AWS_PROFILE: '',
    AWS_REGION: '',
    AWS_DEFAULT_REGION: '',
    AWS_CONFIG_FILE: '/dev/null',
    AWS_SHARED_CREDENTIALS_FILE: '/dev/null',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    SSH_AUTH_SOCK: '',
  },
};

const SLOW = ['test/servers/*.test.ts', 'test/**/*.slow.test.ts'];

export default defineConfig({
  test: {
    // Many tests wait for a server or a timer, so there may be more workers than cores.
    maxWorkers: availableParallelism() + 1,
    projects: [
      { test: { ...shared, name: 'unit', include: ['test/**/*.test.ts'], exclude: SLOW } },
      { test: { ...shared, name: 'servers', include: SLOW } },
    ],
  },
});
