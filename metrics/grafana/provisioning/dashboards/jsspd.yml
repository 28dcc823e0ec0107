# For /etc/grafana/provisioning/dashboards/. The path is where the Debian package puts the dashboard.
apiVersion: 1
providers:
  - name: jsspd
    type: file
    options:
      path: /usr/share/jsspd/metrics/grafana/dashboards
