FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/*

COPY . /source
RUN pip install --no-cache-dir --constraint /source/requirements.txt '/source[cad]' \
    && rm -rf /source \
    && useradd --create-home --uid 10001 metacentre \
    && install --directory --owner metacentre --mode 700 /data /data/cache

USER metacentre
WORKDIR /home/metacentre
ENV METACENTRE_DATA=/data NUMBA_CACHE_DIR=/home/metacentre/numba PYTHONUNBUFFERED=1
RUN python -c 'import calc_engine; calc_engine.warm_up()'

EXPOSE 8000
CMD ["metacentre", "serve", "--host", "0.0.0.0"]
