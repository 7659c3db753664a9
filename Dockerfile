FROM python:3.14-slim-trixie

# osmium's wheel links against the system's expat.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libexpat1 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 1000 tdtsp \
    && install --directory --owner tdtsp --group tdtsp /data

COPY . /source
RUN pip install --no-cache-dir --constraint /source/requirements.lock /source

USER tdtsp
WORKDIR /home/tdtsp
ENV PYTHONUNBUFFERED=1 TDTSP_DATA_DIR=/data NUMBA_CACHE_DIR=/home/tdtsp/kernels
# Compiled here, so that a new container starts at full speed.
RUN TDTSP_SECRET_KEY=unused DJANGO_SETTINGS_MODULE=tdtsp_web.settings python -m tdtsp_web.launcher.warm

VOLUME /data
EXPOSE 8000
CMD ["tdtsp", "serve", "--host", "0.0.0.0"]
