"""Setting a utility's workbook against the formula, and drawing a case from its inputs."""
