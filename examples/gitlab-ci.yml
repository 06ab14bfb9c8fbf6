# Runs texproof in four shards and joins them. Copy it into .gitlab-ci.yml.
# It expects texproof among the project's devDependencies, and a baseline at ci/texproof-baseline.csv.
stages: [test, report]

.texproof:
  image: node:22-bookworm
  variables:
    # npm 12 refuses a dependency with a git URL without this. A line allow-git=root in .npmrc does the same.
    NPM_CONFIG_ALLOW_GIT: root
  before_script:
    - npm ci

texproof-shard:
  extends: .texproof
  stage: test
  parallel: 4
  script:
    # Mesa stands in for your implementation here. Build yours instead, and name it with --library.
    - apt-get update && apt-get install -y --no-install-recommends libegl1 libegl-mesa0 libgl1-mesa-dri
    # --exit-zero leaves the verdict to the merge. A shard that cannot run still fails.
    - >-
      npx texproof run --target egl --api es-3.2 --baseline ci/texproof-baseline.csv
      --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out "texproof-shards/$CI_NODE_INDEX" --exit-zero
  artifacts:
    when: always
    paths: [texproof-shards/]
    expire_in: 1 day

texproof:
  extends: .texproof
  stage: report
  needs: [texproof-shard]
  script:
    - npx texproof merge texproof-shards/* --out texproof-out
  artifacts:
    when: always
    paths: [texproof-out/]
    reports:
      junit: texproof-out/junit.xml
