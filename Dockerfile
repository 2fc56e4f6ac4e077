FROM python:3.12-slim

COPY . /source
RUN pip install --no-cache-dir -c /source/constraints.txt /source \
    && rm -r /source \
    && useradd --create-home cmms \
    && install -d -o cmms /data

USER cmms
ENV CMMS_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
CMD ["cmms", "serve", "--host", "0.0.0.0"]
