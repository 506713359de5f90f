# One image for every service. Build it from the top of the repository:
#   docker build -f deploy/Dockerfile -t counterfoil .

# The full image has the compiler that the SQLite driver needs where it cannot download a binary.
FROM node:22-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts && rm -rf node_modules/@counterfoil

FROM node:22-bookworm-slim
# PDFs need these for the scripts that the bundled font lacks, such as Chinese, Japanese, Korean and Thai.
RUN apt-get update \
  && apt-get install -y --no-install-recommends fonts-noto-core fonts-noto-cjk \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app
# The slim image has no CA certificates. Node brings its own, but the KurrentDB client reads through native code.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/ca-certificates.crt
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
ENV NODE_ENV=production COUNTERFOIL_HOST=0.0.0.0 COUNTERFOIL_PORT=4680
# The image's user "node", by number so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 4680
ENTRYPOINT ["node", "/app/dist/counterfoil.js"]
CMD ["--help"]
