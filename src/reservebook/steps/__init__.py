"""The step library. Each step checks, computes, describes and explains itself."""
