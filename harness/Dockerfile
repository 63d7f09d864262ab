ARG BASE=python:3.14-slim
FROM ${BASE}

# The official images ship no bytecode, and a read-only container could not keep any.
RUN python3 -c "import compileall, re, sys, sysconfig; \
sys.version_info >= (3, 11) or sys.exit('Dunder needs Python 3.11 or later.'); \
compileall.compile_dir(sysconfig.get_path('stdlib'), quiet=2, rx=re.compile('/(tests?|idlelib|pip)/'))"

COPY . /opt/dunder/harness

# Without pytest, only the tests that need it cannot run. This step follows the COPY so that no cache keeps a failure.
ARG NETWORK=none
RUN [ "$NETWORK" = none ] || python3 -c "import pytest" 2>/dev/null \
    || PIP_BREAK_SYSTEM_PACKAGES=1 python3 -m pip install --quiet --no-cache-dir --disable-pip-version-check \
        --retries 1 --timeout 15 --only-binary :all: --no-deps \
        pytest==9.1.1 pluggy==1.7.0 iniconfig==2.3.1 packaging==26.3 pygments==2.21.0 \
    || echo "pytest could not be installed."

RUN cd /opt/dunder && python3 -m compileall -q . && python3 -c "from harness import bundle; bundle.write()" \
    && chmod -R a+rX .

# A fixed hash seed gives a set the same order in every run.
ENV PYTHONPATH=/opt/dunder PYTHONHASHSEED=0 PYTHONUTF8=1 PYTHONDONTWRITEBYTECODE=1 LANG=C.UTF-8 HOME=/tmp
# A pool of processes would otherwise start one for each of the host's cores, and run out of memory.
ENV PYTHON_CPU_COUNT=2
USER 65534:65534
WORKDIR /tmp
# Importing makes little garbage, so collecting it would only cost time. The worker turns the collector on again.
ENTRYPOINT ["python3", "-c", "import gc; gc.disable(); from harness import bundle; bundle.install(); import harness.__main__"]
