# A whole Prometheus configuration for one daemon. To add jsspd to your own, copy the last two sections.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: jsspd
    static_configs:
      - targets: ["127.0.0.1:5777"]
